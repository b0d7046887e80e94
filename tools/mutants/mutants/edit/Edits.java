package mutants.edit;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Every edit, with how often it is tried. To add one, write a method that patches a {@link Scene} and list it. */
final class Edits {
    record Edit(String name, int weight, Consumer<Scene> action) {}

    /** These mostly keep what the code computes, so a rewrite often stays legal. */
    static final List<Edit> RESHAPING = weighted(
            new Edit("second-name", 8, Aliases::secondName),
            new Edit("own-copy", 5, Aliases::ownCopy),
            new Edit("name-like-field", 3, Names::likeField),
            new Edit("name-like-other", 3, Names::likeOther),
            new Edit("hide-type", 1, Names::hideType),
            new Edit("to-enhanced-for", 10, Loops::toEnhanced),
            new Edit("from-enhanced-for", 3, Loops::fromEnhanced),
            new Edit("to-while", 3, Loops::toWhile),
            new Edit("from-while", 2, Loops::fromWhile),
            new Edit("counter-outside", 2, Loops::counterOutside),
            new Edit("add-summing-loop", 5, Uses::summingLoop),
            new Edit("accumulate", 8, Uses::accumulate),
            new Edit("extract-expression", 3, Helpers::extractExpression),
            new Edit("extract-statements", 4, Helpers::extractStatements),
            new Edit("extract-loops", 10, Helpers::extractLoops),
            new Edit("inline-helper", 3, Helpers::inline),
            new Edit("local-to-field", 4, Declarations::toField),
            new Edit("local-to-cell", 2, Declarations::toCell),
            new Edit("declare-earlier", 4, Declarations::declareEarlier),
            new Edit("declare-later", 3, Declarations::declareLater),
            new Edit("join-declarations", 1, Declarations::join),
            new Edit("toggle-modifier", 2, Declarations::toggleModifier),
            new Edit("wrap-statements", 5, Statements::wrap),
            new Edit("respell-update", 2, Expressions::respellUpdate),
            new Edit("name-value", 5, Expressions::nameValue),
            new Edit("store-to-append", 5, Stages::storeToAppend),
            new Edit("to-iterator", 3, Stages::toIterator),
            new Edit("feed-argument", 4, Stages::feedArgument),
            new Edit("into-class", 3, Hosts::intoClass),
            new Edit("into-enum-constructor", 1, Hosts::intoEnumConstructor),
            new Edit("into-initialiser", 1, Hosts::intoInitialiser),
            new Edit("into-lambda", 2, Hosts::intoLambda),
            new Edit("into-switch-expression", 1, Hosts::intoSwitchExpression));

    /** These change what it computes, and often make a rewrite wrong. */
    static final List<Edit> DISTURBING = weighted(
            new Edit("share-object", 12, Aliases::share),
            new Edit("other-variable", 6, Aliases::otherVariable),
            new Edit("reuse-local", 3, Aliases::reuseLocal),
            new Edit("change-range", 5, Loops::changeRange),
            new Edit("split-loop", 3, Loops::split),
            new Edit("add-loop", 4, Loops::add),
            new Edit("retype-local", 3, Declarations::retype),
            new Edit("swap-statements", 5, Statements::swap),
            new Edit("copy-statement", 6, Statements::copy),
            new Edit("delete-statement", 2, Statements::delete),
            new Edit("shift-subscript", 5, Expressions::shiftSubscript),
            new Edit("change-operator", 3, Expressions::changeOperator),
            new Edit("wrap-expression", 3, Expressions::wrap),
            new Edit("use-again", 5, Uses::again),
            new Edit("use-carried", 10, Uses::carried),
            new Edit("add-write", 8, Effects::addWrite),
            new Edit("add-throw", 4, Effects::addThrow),
            new Edit("add-jump", 3, Effects::addJump),
            new Edit("add-initialiser", 2, Effects::addInitialiser),
            new Edit("add-print", 4, Stages::addPrint),
            new Edit("meddle", 8, Stages::meddle),
            new Edit("add-rare-branch", 8, Hopes::addRareBranch),
            new Edit("add-subclass", 8, Hopes::addSubclass));

    private Edits() {}

    /** Each edit as many times as its weight. */
    private static List<Edit> weighted(Edit... edits) {
        return Arrays.stream(edits)
                .flatMap(edit -> Collections.nCopies(edit.weight, edit).stream())
                .toList();
    }
}

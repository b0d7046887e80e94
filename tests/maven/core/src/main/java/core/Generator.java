package core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/** Writes the class {@code app.Sizes} when it meets {@link Wanted}. */
@SupportedAnnotationTypes("core.Generator.Wanted")
public final class Generator extends AbstractProcessor {
    public @interface Wanted {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        if (!annotations.isEmpty()) {
            try (Writer out = processingEnv.getFiler().createSourceFile("app.Sizes").openWriter()) {
                out.write("package app; class Sizes { static int count() { return 5; } }");
            } catch (IOException cause) {
                throw new UncheckedIOException(cause);
            }
        }
        return true;
    }
}

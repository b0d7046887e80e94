//! Why a site was declined. The codes are stable.

macro_rules! reasons {
    ($($name:ident $code:literal $meaning:literal $remedy:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Reason { $($name),* }

        impl Reason {
            #[cfg(test)]
            pub const ALL: &[Reason] = &[$(Reason::$name),*];

            pub fn code(self) -> &'static str {
                match self { $(Reason::$name => $code),* }
            }

            pub fn meaning(self) -> &'static str {
                match self { $(Reason::$name => $meaning),* }
            }

            /// What would unlock the site.
            pub fn remedy(self) -> &'static str {
                match self { $(Reason::$name => $remedy),* }
            }
        }
    };
}

reasons! {
    Dependence "dependence"
        "one access writes what another reads or writes, and the rewrite would change their order"
        "write the results to another array or variable";
    MayAlias "may-alias"
        "two accesses may touch the same object or element, and no cheap guard can tell"
        "hold the objects in locals or unshared fields, and index them by the loop counter";
    CarriedVariable "carried-variable"
        "a local variable carries a value from one iteration or loop to another"
        "compute it from the loop counter, or declare it inside the loop";
    UnknownCall "unknown-call"
        "a call or name has unknown effects"
        "give Plait its source or class path, or move it out of the loop";
    OpenCall "open-call"
        "a call may run an override that Plait cannot see, on a receiver that no guard can test"
        "make the method or class final, keep the receiver in a local and mark it @Open, or pass --closed-world";
    InputOutput "input-output"
        "the code does input or output, whose order is observable"
        "do the input or output in a loop of its own";
    Synchronises "synchronises"
        "the code takes a lock, touches a volatile field or calls a concurrency library"
        "read the shared value into a local first";
    ThreadBound "thread-bound"
        "the code depends on the thread that runs it"
        "read the thread's value into a local first";
    ClassInitialiser "class-initialiser"
        "the code may start a class initialiser whose effects are observable"
        "let the initialiser fill only its own fields, and not throw";
    MayThrow "may-throw"
        "the code may throw, and the rewrite would change the state that a handler sees"
        "pass --exceptions relaxed, or write to a new local array";
    MayNotEnd "may-not-end"
        "code that may never end would start where the original had already thrown"
        "bound the loop by a counter";
    EarlyExit "early-exit"
        "the loop can be left by break, return or an outer continue"
        "split the search from the work";
    NotCounted "not-counted"
        "the loop does not step one counter by a fixed amount to a fixed bound"
        "use a counted loop whose bound the body leaves alone";
    DifferentRanges "different-ranges"
        "the loops do not cover the same range in the same steps"
        "give both loops the same start, bound and step";
    StatementBetween "statement-between"
        "a statement between the loops can move neither above the first nor below the second"
        "move it, if it does not need the first loop's result";
    Unprofitable "unprofitable"
        "the rewrite is legal, but the cost model expects no gain"
        "pass --cost-model off to apply it anyway";
    Cold "cold"
        "the profile has less than 1% of its samples here"
        "record a run that spends time here, or leave out --profile";
    MethodTooLarge "method-too-large"
        "the method would grow past what the JIT compiles or inlines"
        "move the loop into a method of its own";
    TooComplex "too-complex"
        "the code has more of something than the analysis follows"
        "split the body into methods, or the loop into several";
    InsideFork "inside-fork"
        "an enclosing loop or block is already forked"
        "nothing: the outer fork covers this code";
    Kept "kept"
        "the code is marked @Keep"
        "remove the annotation";
    Unsupported "unsupported"
        "the code holds a construct that cannot be copied or moved, such as an anonymous class"
        "move that construct into a method";
}

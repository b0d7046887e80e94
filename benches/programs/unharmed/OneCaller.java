package unharmed;

import java.util.function.Supplier;

/** The requests of {@link RequestThreads}, from one thread. */
public class OneCaller implements Supplier<Object> {
    @Override
    public Object get() {
        return RequestThreads.serve(4);
    }
}

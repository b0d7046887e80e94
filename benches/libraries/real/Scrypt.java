package real;

import com.lambdaworks.crypto.SCrypt;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.function.Supplier;
import support.Samples;

/** The Java implementation of scrypt by Lambdaworks. */
public final class Scrypt {
    private Scrypt() {}

    /** Derives a key with the costs of the second test vector of RFC 7914: N = 1024, r = 8, p = 16. */
    public static class DeriveKey implements Supplier<Object> {
        private final byte[] password = Samples.texts(1, 4, 1).get(0).getBytes(StandardCharsets.UTF_8);
        private final byte[] salt = Samples.texts(1, 2, 2).get(0).getBytes(StandardCharsets.UTF_8);

        @Override
        public Object get() {
            try {
                return SCrypt.scryptJ(password, salt, 1024, 8, 16, 64);
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}

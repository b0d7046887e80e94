package plait.runtime;

import java.security.Provider;
import java.security.Security;
import java.util.Locale;

/** Guards that the JDK answers a request itself, and not through a provider from the class path. */
public final class Providers {
    private Providers() {}

    /** Whether the JVM has not been told to look for providers of locale data. */
    public static boolean ownLocales() {
        try {
            return !System.getProperty("java.locale.providers", "").toUpperCase(Locale.ROOT).contains("SPI");
        } catch (SecurityException refused) {
            return false;
        }
    }

    /** Whether every installed security provider is one of the JDK's. */
    public static boolean ownDigests() {
        try {
            ClassLoader platform = ClassLoader.getSystemClassLoader().getParent();
            for (Provider provider : Security.getProviders()) {
                ClassLoader loader = provider.getClass().getClassLoader();
                if (loader != null && (loader != platform || loader.getClass().getClassLoader() != null)) {
                    return false;
                }
            }
            return true;
        } catch (SecurityException refused) {
            return false;
        }
    }
}

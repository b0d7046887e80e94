package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Bounds what a method, and every override of it, may read and write. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Effects {
    /**
     * Of the form {@code "reads A, p.B; writes C"} or {@code "none"},
     * perhaps followed by {@code "; total"}.
     *
     * @return the bound
     */
    String value();
}

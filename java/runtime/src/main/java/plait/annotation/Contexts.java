package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Declares a class's context parameters, of which the first is its owner. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Contexts {
    /**
     * Of the form {@code "owner, data"}.
     *
     * @return the names
     */
    String value();
}

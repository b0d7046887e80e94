package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives a type one argument for each context of its class. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({
    ElementType.FIELD,
    ElementType.PARAMETER,
    ElementType.LOCAL_VARIABLE,
    ElementType.METHOD,
    ElementType.TYPE_USE
})
public @interface Owner {
    /**
     * Of the form {@code "this, data"}.
     *
     * @return the arguments
     */
    String value();
}

package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Nothing but this field refers to its object, whose regions count as the holder's. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.FIELD)
public @interface Unshared {
    /**
     * Of the form {@code "Instance in Elements, Key in Keys"};
     * by default, all in the region of the field.
     *
     * @return the mapping
     */
    String value() default "";
}

package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Places a field in a region or in a region path. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.FIELD)
public @interface In {
    /**
     * Of the form {@code "Name"} or {@code "P:L"}.
     *
     * @return the region
     */
    String value();
}

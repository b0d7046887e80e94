package plait.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Declares a region: a name for part of an object's state, or of a class's static state. */
@Documented
@Repeatable(Region.List.class)
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Region {
    /**
     * Of the form {@code "[visibility] [static] Name [in Parent]"}.
     *
     * @return the declaration
     */
    String value();

    /** Holds the regions of a class that declares several. */
    @Documented
    @Retention(RetentionPolicy.CLASS)
    @Target(ElementType.TYPE)
    @interface List {
        /**
         * In the order written.
         *
         * @return the regions
         */
        Region[] value();
    }
}

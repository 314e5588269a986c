package io.sparkassay.steps;

import io.sparkassay.scenario.side.Shadows.Compared;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a step that compares, times or screens. A scenario that has one works in a shadow from its first step on. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Shadowed {
    Compared compares() default Compared.NOTHING;
}

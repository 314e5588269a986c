/** Finds by experiment what a difference between the sides comes from, and the least that still shows it. */
@NullMarked
package io.sparkassay.cause;

import org.jspecify.annotations.NullMarked;

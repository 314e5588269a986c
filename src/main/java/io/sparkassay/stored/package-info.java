/** Reads what work wrote in one way for both sides, from what is stored, and tells how it is stored. */
@NullMarked
package io.sparkassay.stored;

import org.jspecify.annotations.NullMarked;

/** What a user states about files where their bytes do not tell. */
@NullMarked
package io.sparkassay.data.hints;

import org.jspecify.annotations.NullMarked;

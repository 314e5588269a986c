/** Cells, columns and rows, and the rules under which two of them are equal. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.compare.rows;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** results.json and history, written and read, and the comparison of two saved runs. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.saved;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

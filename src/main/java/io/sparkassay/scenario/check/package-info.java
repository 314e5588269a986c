/** Hands records to the checks and attaches doubts. It sees no kind of work. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.check;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

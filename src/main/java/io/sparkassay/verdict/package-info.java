/** A scenario's status and the run's recommendation, as pure functions of findings. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.verdict;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

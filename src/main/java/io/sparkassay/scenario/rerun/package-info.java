/** Does work again under other settings, for timing, tuning and the search for causes. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.rerun;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

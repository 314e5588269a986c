/** Which engine a side is, its server, its session and the history of its work. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.side;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

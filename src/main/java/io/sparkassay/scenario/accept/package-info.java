/** The differences that a team has signed off, and the proof that a difference is one of them. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.accept;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

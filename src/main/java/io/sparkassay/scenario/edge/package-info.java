/** Puts generated rows in the place of a scenario's tables, and sifts the differences that they show. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario.edge;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

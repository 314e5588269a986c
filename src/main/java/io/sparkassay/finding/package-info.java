/** What a scenario found out: a claim with its outcome, its typed evidence, and blocks for people. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.finding;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

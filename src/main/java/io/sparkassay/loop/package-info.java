/** Runs that build on one another: what is kept as a run goes, carried over to the next, and merged from shards. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.loop;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

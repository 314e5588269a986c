/** One scenario's state: its sides, their record of work, its findings, and one stack of things to close. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.scenario;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

/** What lets a notebook be submitted as an application. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.notebook;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;

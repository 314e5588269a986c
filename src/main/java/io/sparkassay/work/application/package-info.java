/** A user's JAR or PySpark job, run unedited through SparkSubmit. */
@NullMarked
package io.sparkassay.work.application;

import org.jspecify.annotations.NullMarked;

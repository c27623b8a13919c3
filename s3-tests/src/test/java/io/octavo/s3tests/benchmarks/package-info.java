/** Measurements of the real process. They print figures and judge none; {@code mvn verify} runs one only if it is named. */
@NullMarked
package io.octavo.s3tests.benchmarks;

import org.jspecify.annotations.NullMarked;

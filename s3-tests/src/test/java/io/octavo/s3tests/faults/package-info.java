/** A cluster under one fault after another, judged by the history of its clients. */
@NullMarked
package io.octavo.s3tests.faults;

import org.jspecify.annotations.NullMarked;

/** Starts the real program and outside clients as processes, and hands tests a server to talk to. */
@NullMarked
package io.octavo.s3tests.harness;

import org.jspecify.annotations.NullMarked;

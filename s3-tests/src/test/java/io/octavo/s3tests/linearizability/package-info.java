/**
 * Records what concurrent clients of a bucket asked and were told, and checks that each key behaved as one register:
 * every operation took effect at one moment between its request and its answer.
 */
@NullMarked
package io.octavo.s3tests.linearizability;

import org.jspecify.annotations.NullMarked;

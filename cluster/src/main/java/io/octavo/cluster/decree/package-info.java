/**
 * What concerns a whole bucket, however many tablets it lies in: its rules, its quota and its deletion. The requests run in
 * tablets; the rest is blocking code that any number of gateways may run at once, and that any of them may finish.
 */
@NullMarked
package io.octavo.cluster.decree;

import org.jspecify.annotations.NullMarked;

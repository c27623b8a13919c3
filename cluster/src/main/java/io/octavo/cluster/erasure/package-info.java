/** The arithmetic of redundancy: how each species cuts a blob into parts and gets it back. It touches no disk. */
@NullMarked
package io.octavo.cluster.erasure;

import org.jspecify.annotations.NullMarked;

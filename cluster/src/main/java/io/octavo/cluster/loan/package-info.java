/** Loans between tablets: how one takes them, gives them back, and finds those that a crash has left behind. */
@NullMarked
package io.octavo.cluster.loan;

import org.jspecify.annotations.NullMarked;

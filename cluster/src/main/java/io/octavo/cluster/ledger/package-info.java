/**
 * The rows that say which data blobs are alive: tags, reservations, loans to other tablets and debts to them. A blob's
 * owner, the tablet that its id names, alone decides that it is dead.
 */
@NullMarked
package io.octavo.cluster.ledger;

import org.jspecify.annotations.NullMarked;

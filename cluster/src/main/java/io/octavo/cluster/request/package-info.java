/**
 * The catalog's side inside a tablet: what a gateway can ask, and the rows of the system tablet. A request is a record
 * of plain values, so a network can stand behind {@link io.octavo.cluster.request.TabletLink}.
 */
@NullMarked
package io.octavo.cluster.request;

import org.jspecify.annotations.NullMarked;

/**
 * Takes a request to the node that runs its tablet, and sees it through a failover: a change is made once, however
 * often it has to be sent. A lone node does without it.
 */
@NullMarked
package io.octavo.cluster.relay;

import org.jspecify.annotations.NullMarked;

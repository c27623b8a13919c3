/** The operations that open a bucket or an object to others: ACLs, the bucket's policy, and the guards on both. */
@NullMarked
package io.octavo.gateway.sharing;

import org.jspecify.annotations.NullMarked;

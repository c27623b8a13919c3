/** Users, their access keys, and what an ACL grants them, each with its stored encoding. */
@NullMarked
package io.octavo.cluster.account;

import org.jspecify.annotations.NullMarked;

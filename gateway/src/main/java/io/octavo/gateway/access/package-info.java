/**
 * Who may do what. Every operation asks the one authorizer here, which adds up the caller's policies, the bucket's policy,
 * ownership and ACLs, and denies whatever none of them allows.
 */
@NullMarked
package io.octavo.gateway.access;

import org.jspecify.annotations.NullMarked;

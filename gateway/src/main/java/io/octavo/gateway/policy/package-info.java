/**
 * AWS's policy language: reading a document, and what it says about one request. How policies, ownership and ACLs add up
 * to a decision is the business of the access package.
 */
@NullMarked
package io.octavo.gateway.policy;

import org.jspecify.annotations.NullMarked;

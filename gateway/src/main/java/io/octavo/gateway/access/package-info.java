/** Who may do what. Every operation asks the one authorizer here before it reads a body or touches an object. */
@NullMarked
package io.octavo.gateway.access;

import org.jspecify.annotations.NullMarked;

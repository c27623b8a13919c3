/**
 * A tablet's rows that are keyed by an object's name, and the requests that read and change them: versions, uploads,
 * trees and a template's marks.
 */
@NullMarked
package io.octavo.cluster.keyed;

import org.jspecify.annotations.NullMarked;

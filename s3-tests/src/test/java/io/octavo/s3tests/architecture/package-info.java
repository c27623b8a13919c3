/** Keeps the product's modules, packages and names in the shape that docs/ describes. */
@NullMarked
package io.octavo.s3tests.architecture;

import org.jspecify.annotations.NullMarked;

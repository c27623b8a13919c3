/** What a store does for itself, and what an operator can ask of its disks, against the real process. */
@NullMarked
package io.octavo.s3tests.upkeep;

import org.jspecify.annotations.NullMarked;

/**
 * The disks of this node, each in a bay that notices when it fails, hangs or is emptied, opens it again when it returns,
 * and brings its slots into line with the map. It decides nothing about the map.
 */
@NullMarked
package io.octavo.cluster.disks;

import org.jspecify.annotations.NullMarked;

/** The ways to install Octavo: a clone, the tarball with its systemd unit, the Dockerfile and the Compose file. */
package io.octavo.s3tests.packaging;

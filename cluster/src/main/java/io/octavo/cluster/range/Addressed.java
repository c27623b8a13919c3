package io.octavo.cluster.range;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;

/** Something that has a target. */
public interface Addressed {
    Target target();

    /** It goes to the system tablet. */
    interface ToSystem extends Addressed {
        @Override
        default Target target() {
            return Target.Named.SYSTEM;
        }
    }

    /** It goes to a tablet by its id. */
    interface ToTablet extends Addressed {
        TabletId tablet();

        @Override
        default Target target() {
            return new Target.Named(tablet());
        }
    }

    /** It goes to the tablet of a key. */
    interface ToKey extends Addressed {
        ObjectName name();

        @Override
        default Target target() {
            return new Target.Point(Points.of(name()));
        }
    }

    /** It goes to the tablet of a bucket's first point. */
    interface ToBucket extends Addressed {
        BucketId bucket();

        @Override
        default Target target() {
            return new Target.Point(Points.first(bucket()));
        }
    }

    /** It goes to the tablet of a point. */
    interface ToPoint extends Addressed {
        Bytes point();

        @Override
        default Target target() {
            return new Target.Point(point());
        }
    }
}

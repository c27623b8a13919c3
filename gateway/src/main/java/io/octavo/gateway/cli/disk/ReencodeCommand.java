package io.octavo.gateway.cli.disk;

import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.admin.StoreCalls;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Moves a running store to a stronger species. */
@Command(
        name = "reencode",
        description = "Rewrites all data with a stronger erasure code, once there are enough disks for it.")
final class ReencodeCommand extends LayoutCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "SPECIES",
            description = "block-4-2, block-2-1, mirror-3 or mirror-3-dc. Default: by the number of disks.")
    @Nullable
    String species;

    ReencodeCommand(Map<String, String> environment) {
        super(environment);
    }

    @Override
    StatusReport begin() {
        return server.call(StoreCalls.REENCODE, new StoreCalls.Erasure(species));
    }
}

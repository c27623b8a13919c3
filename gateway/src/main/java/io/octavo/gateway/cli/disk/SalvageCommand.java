package io.octavo.gateway.cli.disk;

import static io.octavo.gateway.cli.disk.Listing.number;
import static java.util.Objects.requireNonNull;

import io.octavo.gateway.command.ByteSize;
import io.octavo.gateway.command.CommandException;
import io.octavo.gateway.command.ProgressBar;
import io.octavo.gateway.command.Terminal;
import io.octavo.storage.file.FolderMedium;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.salvage.FoundDisk;
import io.octavo.storage.salvage.Salvage;
import io.octavo.storage.salvage.Salvaged;
import io.octavo.storage.volume.FileDevice;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Rebuilds disks from an image. */
@Command(
        name = "salvage",
        description = "Rebuilds a disk from the blocks in the raw image of a ruined filesystem or volume.")
final class SalvageCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "IMAGE", description = "A file or a block device. It is only read.")
    @Nullable
    Path image;

    @Parameters(index = "1", paramLabel = "DIR", description = "An empty folder, which becomes the disk.")
    @Nullable
    Path folder;

    @Option(names = "--incarnation", paramLabel = "HEX", description = "Which disk, if the image holds several.")
    @Nullable
    String incarnation;

    @Option(names = "--all", description = "Rebuild every disk in the image, each in a folder of its own under DIR.")
    boolean all;

    @Spec
    @Nullable
    CommandSpec command;

    private final Terminal terminal;

    SalvageCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (incarnation != null && (all || !incarnation.matches("\\p{XDigit}{16}"))) {
            throw new ParameterException(commandLine(), "--incarnation takes 16 hex digits, and excludes --all");
        }
        try {
            salvage(requireNonNull(image), requireNonNull(folder));
            return ExitCode.OK;
        } catch (IOException failure) {
            // The message of a failed file operation is often no more than the path.
            Object reason = failure instanceof FileSystemException ? failure : failure.getMessage();
            throw new CommandException("Cannot salvage " + image + ": " + reason, failure);
        }
    }

    private void salvage(Path source, Path target) throws IOException {
        FileDevice.requireSeekable(source);
        Salvage.requireEmpty(new FolderMedium(target));
        try (FileChannel channel = FileChannel.open(source)) {
            Salvage salvage;
            try (ProgressBar bar = new ProgressBar(commandLine().getErr(), terminal)) {
                salvage = new Salvage(channel, share -> bar.show(share, "Searching " + source));
            }
            print(findings(salvage));
            for (FoundDisk disk : choose(salvage.disks())) {
                DiskId id = requireNonNull(disk.label()).disk();
                Path place = all ? target.resolve("%d-%d-%s".formatted(id.node(), id.number(), hex(disk))) : target;
                print(outcome(place, salvage.rebuild(disk, new FolderMedium(place))));
            }
        }
    }

    private List<FoundDisk> choose(List<FoundDisk> found) throws IOException {
        List<FoundDisk> chosen = found.stream()
                .filter(disk -> disk.label() != null)
                .filter(disk -> incarnation == null || incarnation.equalsIgnoreCase(hex(disk)))
                .toList();
        if (chosen.isEmpty()) {
            throw new IOException(
                    incarnation == null
                            ? "no disk was found in it"
                            : "no disk of incarnation " + incarnation + " was found in it");
        }
        if (chosen.size() > 1 && !all) {
            throw new IOException("it holds " + chosen.size() + " disks; choose one with --incarnation, or give --all");
        }
        return chosen;
    }

    private static Listing findings(Salvage salvage) {
        Listing out = new Listing();
        for (FoundDisk disk : salvage.disks()) {
            DiskLabel label = disk.label();
            String owner = label == null ? "an unknown disk" : "disk " + label.disk() + " of store " + label.store();
            out.row("Found", "%s, incarnation %s: %s blocks".formatted(owner, hex(disk), number(disk.blocks())));
        }
        if (salvage.unreadableBytes() > 0) {
            out.row("Skipped", new ByteSize(salvage.unreadableBytes()) + " that cannot be read");
        }
        return out;
    }

    private static Listing outcome(Path place, Salvaged disk) {
        return new Listing()
                .row("Rebuilt", "disk " + disk.label().disk() + " in " + place)
                .row("Label", disk.label().map().isEmpty() ? "recovered without the cluster map" : "found")
                .row("Roster", disk.rosterFound() ? "found" : "lost, and made anew from the segments")
                .row("VDisks", number(disk.slots().size()))
                .row(
                        "Segments",
                        "%s kept, %s deleted ones left out"
                                .formatted(number(disk.segments()), number(disk.staleSegments())))
                .row(
                        "Blocks",
                        "%s found, %s known to be missing"
                                .formatted(number(disk.blocks()), number(disk.missingBlocks())))
                .row(
                        "Parts",
                        "%s found, %s more of no known VDisk"
                                .formatted(number(disk.parts()), number(disk.strayParts())))
                .row("Next", "serve it with the store's other disks; it is in doubt until it is healed");
    }

    private void print(Listing listing) {
        if (!listing.toString().isEmpty()) {
            commandLine().getOut().println(listing + "\n");
        }
    }

    private CommandLine commandLine() {
        return requireNonNull(command).commandLine();
    }

    private static String hex(FoundDisk disk) {
        return HexFormat.of().toHexDigits(disk.incarnation());
    }
}

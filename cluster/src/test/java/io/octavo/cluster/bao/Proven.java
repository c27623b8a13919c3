package io.octavo.cluster.bao;

import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** An input in memory, with its tree. */
record Proven(Bytes input, int groupBytes, Hash root, Bytes tree) {
    static Proven of(Bytes input, int groupBytes) {
        TreeBuilder builder = new TreeBuilder(groupBytes, Frontier.START);
        builder.update(input);
        return new Proven(input, groupBytes, builder.finish(), builder.takeTree());
    }

    Proof proof(long offset, long length) {
        return Proof.of(Subtree.root(input.length(), groupBytes), offset, length);
    }

    byte[] encode(long offset, long length) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Proof proof = proof(offset, length);
        ProofWriter writer = new ProofWriter(
                proof, (at, count) -> tree.slice((int) at, count), bytes -> out.writeBytes(bytes.toArray()));
        for (long at = proof.from(); at < proof.to(); at += 2500) {
            writer.accept(input.slice((int) at, (int) Math.min(2500, proof.to() - at)));
        }
        return out.toByteArray();
    }

    /** Adds the groups to the list as they are verified. */
    void decode(byte[] encoded, long offset, long length, List<ProofReader.Group> groups) throws IOException {
        ProofReader reader = new ProofReader(new ByteArrayInputStream(encoded), root, groupBytes, offset, length);
        for (ProofReader.Group group = reader.next(); group != null; group = reader.next()) {
            groups.add(group);
        }
    }
}

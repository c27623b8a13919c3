package io.octavo.cluster.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;

/**
 * TLS 1.3 between those who know the secret. Every node derives the same Ed25519 key from it, shows a certificate for
 * that key, and trusts no other.
 */
final class Tls {
    private static final String SALT = "octavo cluster key 1";

    /** Anyone can fetch the certificate and test guesses against it. This is as slow as a quick start allows. */
    private static final int ITERATIONS = 20_000;

    private static final int SEQUENCE = 0x30;
    private static final int BIT_STRING = 0x03;

    private final Certificate certificate;
    private final SSLContext context;

    Tls(ClusterSecret secret) {
        try {
            KeyPair key = derive(secret);
            certificate = selfSigned(key);
            // The store never leaves memory, and PKCS12 would spend longer on protecting it than the derivation takes.
            char[] noPassword = {};
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("cluster", key.getPrivate(), noPassword, new Certificate[] {certificate});
            KeyManagerFactory shown = KeyManagerFactory.getInstance("SunX509");
            shown.init(store, noPassword);
            TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
            trusted.init(store);
            context = SSLContext.getInstance("TLSv1.3");
            context.init(shown.getKeyManagers(), trusted.getTrustManagers(), null);
        } catch (GeneralSecurityException | IOException failure) {
            throw new IllegalStateException("this JVM cannot do TLS 1.3 with Ed25519", failure);
        }
    }

    Certificate certificate() {
        return certificate;
    }

    SSLContext context() {
        return context;
    }

    SSLEngine engine(boolean dialing) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(dialing);
        SSLParameters parameters = new SSLParameters(new String[] {"TLS_AES_128_GCM_SHA256"}, new String[] {"TLSv1.3"});
        parameters.setNamedGroups(new String[] {"x25519"});
        parameters.setSignatureSchemes(new String[] {"ed25519"});
        parameters.setNeedClientAuth(true);
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** The JDK computes a public key only while it generates a pair, so the private key poses as the randomness. */
    private static KeyPair derive(ClusterSecret secret) throws GeneralSecurityException {
        byte[] seed = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                .generateSecret(new PBEKeySpec(secret.characters(), SALT.getBytes(UTF_8), ITERATIONS, 256))
                .getEncoded();
        KeyPairGenerator generator = KeyPairGenerator.getInstance("Ed25519");
        generator.initialize(NamedParameterSpec.ED25519, new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                System.arraycopy(seed, 0, bytes, 0, bytes.length);
            }
        });
        KeyPair key = generator.generateKeyPair();
        if (!Arrays.equals(((EdECPrivateKey) key.getPrivate()).getBytes().orElseThrow(), seed)) {
            throw new GeneralSecurityException("the generator did not take the key that it was given");
        }
        return key;
    }

    /** The least that X.509 allows, valid at any time so that no clock matters. The JDK has no API to write one. */
    private static Certificate selfSigned(KeyPair key) throws GeneralSecurityException {
        Bytes versionAndSerial = hex("a003020102" + "020101");
        Bytes ed25519 = hex("300506032b6570");
        Bytes name = Bytes.wrap(new X500Principal("CN=cluster").getEncoded());
        Bytes validity =
                der(SEQUENCE, der(0x17, Bytes.utf8("700101000000Z")), der(0x18, Bytes.utf8("99991231235959Z")));
        Bytes publicKey = Bytes.wrap(key.getPublic().getEncoded());
        Bytes signed = der(SEQUENCE, versionAndSerial, ed25519, name, validity, name, publicKey);
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(key.getPrivate());
        signer.update(signed.toBuffer());
        Bytes whole = der(SEQUENCE, signed, ed25519, der(BIT_STRING, hex("00"), Bytes.wrap(signer.sign())));
        return CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(whole.toArray()));
    }

    /** A DER value of fewer than 256 bytes. */
    private static Bytes der(int tag, Bytes... fields) {
        Bytes content = Bytes.concat(List.of(fields));
        Encoder out = new Encoder().u8(tag);
        if (content.length() >= 0x80) {
            out.u8(0x81);
        }
        return out.u8(content.length()).raw(content).finish();
    }

    private static Bytes hex(String digits) {
        return Bytes.wrap(HexFormat.of().parseHex(digits));
    }
}

package io.espalier.guard;

import io.espalier.text.Failure;
import java.security.GeneralSecurityException;
import java.time.Instant;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One key, for one thread. Its secret cannot be read back. */
final class Key {
    enum Algorithm {
        HMAC_MD5("HmacMD5"),
        HMAC_SHA_256("HmacSHA256");

        private final String javaName;

        Algorithm(String javaName) {
            this.javaName = javaName;
        }
    }

    /** What tells it from the router's other keys. The ID is the Key Identifier on the wire. */
    record Name(String chain, long id) {}

    /** It is accepted from its start until its end, and used for sending from a time between the two. */
    record Lifetime(Instant start, Instant sendFrom, Instant end) {
        boolean holds(Instant now) {
            return !now.isBefore(start) && now.isBefore(end);
        }
    }

    private final Name name;
    private final Lifetime lifetime;
    private final Mac mac;

    Key(Name name, Algorithm algorithm, byte[] secret, Lifetime lifetime) {
        this.name = name;
        this.lifetime = lifetime;
        try {
            mac = Mac.getInstance(algorithm.javaName);
            mac.init(new SecretKeySpec(secret, algorithm.javaName));
        } catch (GeneralSecurityException e) {
            throw new Failure("this Java runtime does not offer " + algorithm.javaName, e);
        }
    }

    Name name() {
        return name;
    }

    Lifetime lifetime() {
        return lifetime;
    }

    int digestLength() {
        return mac.getMacLength();
    }

    byte[] digest(byte[] message) {
        return mac.doFinal(message);
    }
}

package io.espalier.benchmarks.traffic.command;

import static io.espalier.text.PlainText.quoted;

import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.config.Units;
import java.util.Locale;

/** Frames a second, or bits a second on the wire. */
record Rate(long perSecond, boolean inFrames) {
    private static final String FRAMES = "pps";
    private static final long MOST_FRAMES = 10_000_000_000L;

    static Rate parse(String text) {
        boolean inFrames = text.toLowerCase(Locale.ROOT).endsWith(FRAMES);
        try {
            return new Rate(Units.rate(inFrames ? text.substring(0, text.length() - FRAMES.length()) : text), inFrames);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "expected bits or frames a second, such as 20M or 50kpps, but found " + quoted(text), e);
        }
    }

    double pps(int frameBytes) {
        double pps = inFrames ? perSecond : (double) perSecond / Offer.wireBits(frameBytes);
        Checks.require(
                pps >= 1 && pps <= MOST_FRAMES,
                "--rate must come to between 1pps and 10Gpps; a rate without 'pps' is bits a second");
        return pps;
    }
}

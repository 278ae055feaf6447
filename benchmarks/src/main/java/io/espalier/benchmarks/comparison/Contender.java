package io.espalier.benchmarks.comparison;

import java.io.IOException;

/** A program that replicates labelled frames. */
public interface Contender {
    /** The copies that its ports have sent so far. */
    interface Meter {
        long copies() throws IOException, InterruptedException;
    }

    /** Sets it to work, until the workshop is closed. */
    Meter start(Job job, Workshop workshop) throws IOException, InterruptedException;
}

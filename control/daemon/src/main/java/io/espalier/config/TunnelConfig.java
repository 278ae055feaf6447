package io.espalier.config;

import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Treatment;
import java.util.List;

/** A tunnel that starts here: what is signalled, what its tree is computed for, what enters it, and how that is treated. */
public record TunnelConfig(Tunnel tunnel, TreeGoals goals, List<Match> traffic, Treatment treatment) {}

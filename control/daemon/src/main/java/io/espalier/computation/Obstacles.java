package io.espalier.computation;

import io.espalier.config.Units;
import io.espalier.te.database.TeLink;
import io.espalier.te.tree.Obstacle;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Says in words why a leaf cannot be reached. Each sentence starts with the name of the constraint. */
public final class Obstacles {
    private Obstacles() {}

    public static String describe(List<Obstacle> obstacles) {
        return obstacles.stream()
                .map(each -> constraint(each) + ": " + detail(each))
                .collect(Collectors.joining("; "));
    }

    /** One word for the kind of obstacle. */
    public static String constraint(Obstacle obstacle) {
        return obstacle.getClass()
                .getSimpleName()
                .replaceAll("(?<=.)([A-Z])", "-$1")
                .toLowerCase(Locale.ROOT);
    }

    private static String detail(Obstacle obstacle) {
        if (obstacle instanceof Obstacle.Bandwidth lack) {
            return link(lack.link()) + " has only " + Units.rateText(lack.available()) + " unreserved";
        }
        if (obstacle instanceof Obstacle.Affinity affinity) {
            List<Integer> groups = affinity.link().groupNumbers();
            return link(affinity.link()) + (groups.isEmpty() ? " is in no group" : " is in the groups " + groups);
        }
        if (obstacle instanceof Obstacle.ExcludedLink excluded) {
            return "the way leads over " + link(excluded.link());
        }
        if (obstacle instanceof Obstacle.ExcludedRouter excluded) {
            return "the way leads to " + excluded.router();
        }
        if (obstacle instanceof Obstacle.HopLimit limit) {
            return "the way takes " + limit.needed() + " hops";
        }
        if (obstacle instanceof Obstacle.CannotBranch full) {
            return full.router() + " would have to make a second copy";
        }
        return "no links lead there";
    }

    private static String link(TeLink link) {
        return "the link from " + link.from() + " to " + link.to();
    }
}

package io.sparkassay.compare.rows;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A k-d tree that finds a point within tolerance of a given one. The node for a range of {@code order} is its middle.
 * Searches run over a {@link Pool}, from which each point can be taken once, so that a crowd of near-equal rows is
 * never walked twice.
 */
final class PointTree {
    static final int NONE = -1;

    private static final int SPREAD_SAMPLE = 16;

    private final List<double[]> points;
    private final List<Tolerance> tolerances;
    private final Integer[] order;
    private final int[] axes;
    private final int[] sizes;

    PointTree(List<double[]> points, List<Tolerance> tolerances) {
        this.points = points;
        this.tolerances = tolerances;
        this.order = IntStream.range(0, points.size()).boxed().toArray(Integer[]::new);
        this.axes = new int[order.length];
        this.sizes = new int[order.length];
        build(0, order.length, 0);
    }

    private void build(int from, int to, int depth) {
        if (from >= to) {
            return;
        }
        int axis = axisFor(from, to, depth);
        Arrays.sort(order, from, to, Comparator.comparingDouble(index -> points.get(index)[axis]));
        int middle = (from + to) >>> 1;
        axes[middle] = axis;
        sizes[middle] = to - from;
        build(from, middle, depth + 1);
        build(middle + 1, to, depth + 1);
    }

    /** The axis on which the fewest sampled pairs are near: splitting there lets a search skip the most. */
    private int axisFor(int from, int to, int depth) {
        int step = Math.max(1, (to - from) / SPREAD_SAMPLE);
        int best = 0;
        int mostApart = -1;
        for (int turn = 0; turn < tolerances.size(); turn++) {
            int axis = (depth + turn) % tolerances.size();
            int apart = 0;
            for (int i = from; i + step < to; i += step) {
                double here = points.get(order[i])[axis];
                apart += tolerances.get(axis).accepts(here, points.get(order[i + step])[axis]) ? 0 : 1;
            }
            if (apart > mostApart) {
                mostApart = apart;
                best = axis;
            }
        }
        return best;
    }

    Pool pool() {
        return new Pool();
    }

    /** The points that have not been taken yet. */
    final class Pool {
        private final int[] left = sizes.clone();
        private final boolean[] taken = new boolean[order.length];

        /** Takes a point within tolerance of this one and gives its index, or {@link #NONE}. */
        int takeNear(double[] point) {
            return take(point, 0, order.length);
        }

        private int take(double[] point, int from, int to) {
            int middle = (from + to) >>> 1;
            if (from >= to || left[middle] == 0) {
                return NONE;
            }
            double[] here = points.get(order[middle]);
            int found;
            if (!taken[middle] && ShapeAndFloats.near(tolerances, point, here)) {
                taken[middle] = true;
                found = order[middle];
            } else {
                int axis = axes[middle];
                boolean below = Double.compare(point[axis], here[axis]) < 0;
                found = below ? take(point, from, middle) : take(point, middle + 1, to);
                if (found == NONE && tolerances.get(axis).accepts(point[axis], here[axis])) {
                    found = below ? take(point, middle + 1, to) : take(point, from, middle);
                }
            }
            left[middle] -= found == NONE ? 0 : 1;
            return found;
        }
    }
}

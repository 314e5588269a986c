package io.sparkassay.compare.rows;

import static io.sparkassay.compare.rows.PointTree.NONE;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Pairs as many points of one side as possible with near points of the other. Nearness is not transitive, so neither
 * sorting nor taking the first fit is enough: this is a maximum bipartite matching.
 */
final class FloatPairing {
    private final List<double[]> reference;
    private final List<double[]> candidate;
    private final List<Tolerance> tolerances;
    private final int[] partnerOfReference;
    private final int[] partnerOfCandidate;

    FloatPairing(List<double[]> reference, List<double[]> candidate, List<Tolerance> tolerances) {
        this.reference = reference;
        this.candidate = candidate;
        this.tolerances = tolerances;
        this.partnerOfReference = unpaired(reference.size());
        this.partnerOfCandidate = unpaired(candidate.size());
        pairInSortedOrder();
        // On a line, the sorted pass is already the best possible.
        if (tolerances.size() > 1
                && !spareReference().isEmpty()
                && !spareCandidate().isEmpty()) {
            PointTree tree = new PointTree(candidate, tolerances);
            boolean grew = true;
            while (grew) {
                grew = augment(tree);
            }
        }
    }

    List<Integer> spareReference() {
        return spare(partnerOfReference);
    }

    List<Integer> spareCandidate() {
        return spare(partnerOfCandidate);
    }

    private void pairInSortedOrder() {
        List<Integer> ours = sorted(reference);
        List<Integer> theirs = sorted(candidate);
        int i = 0;
        int j = 0;
        while (i < ours.size() && j < theirs.size()) {
            double[] a = reference.get(ours.get(i));
            double[] b = candidate.get(theirs.get(j));
            if (ShapeAndFloats.near(tolerances, a, b)) {
                pair(ours.get(i++), theirs.get(j++));
            } else if (Arrays.compare(a, b) < 0) {
                i++;
            } else {
                j++;
            }
        }
    }

    /** One round of Pothen and Fan's search: disjoint augmenting paths, each looking first for a free point. */
    private boolean augment(PointTree tree) {
        List<Integer> free = spareCandidate();
        PointTree.Pool freePool =
                new PointTree(free.stream().map(candidate::get).toList(), tolerances).pool();
        PointTree.Pool unvisited = tree.pool();
        boolean grew = false;
        for (int start : spareReference()) {
            Deque<Integer> path = new ArrayDeque<>(List.of(start));
            while (!path.isEmpty()) {
                double[] point = reference.get(path.element());
                int end = freePool.takeNear(point);
                if (end != NONE) {
                    shiftAlong(path, free.get(end));
                    grew = true;
                    break;
                }
                int next = unvisited.takeNear(point);
                if (next == NONE) {
                    path.pop();
                } else {
                    path.push(partnerOfCandidate[next]);
                }
            }
        }
        return grew;
    }

    /** Each point on the path takes the partner that the one after it has just given up. */
    private void shiftAlong(Deque<Integer> path, int freeCandidate) {
        int offered = freeCandidate;
        for (int index : path) {
            int released = partnerOfReference[index];
            pair(index, offered);
            offered = released;
        }
    }

    private void pair(int ofReference, int ofCandidate) {
        partnerOfReference[ofReference] = ofCandidate;
        partnerOfCandidate[ofCandidate] = ofReference;
    }

    private static List<Integer> sorted(List<double[]> points) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, points.size()).boxed().toList());
        order.sort((a, b) -> Arrays.compare(points.get(a), points.get(b)));
        return order;
    }

    private static int[] unpaired(int size) {
        int[] partners = new int[size];
        Arrays.fill(partners, NONE);
        return partners;
    }

    private static List<Integer> spare(int[] partners) {
        return IntStream.range(0, partners.length)
                .filter(i -> partners[i] == NONE)
                .boxed()
                .toList();
    }
}

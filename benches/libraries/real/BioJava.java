package real;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import org.biojava.nbio.core.alignment.matrices.SubstitutionMatrixHelper;
import org.biojava.nbio.core.exceptions.CompoundNotFoundException;
import org.biojava.nbio.core.sequence.AccessionID;
import org.biojava.nbio.core.sequence.MultipleSequenceAlignment;
import org.biojava.nbio.core.sequence.ProteinSequence;
import org.biojava.nbio.core.sequence.compound.AminoAcidCompound;
import org.biojava.nbio.phylo.DistanceMatrixCalculator;
import org.forester.evoinference.matrix.distance.DistanceMatrix;

/** The distances from which BioJava builds a phylogenetic tree. */
public final class BioJava {
    private BioJava() {}

    private static final String RESIDUES_AND_GAP = "ACDEFGHIKLMNPQRSTVWY-";

    /** Aligned proteins, each an earlier one with a tenth of its places drawn anew. */
    private static MultipleSequenceAlignment<ProteinSequence, AminoAcidCompound> family(int count, int length) {
        MultipleSequenceAlignment<ProteinSequence, AminoAcidCompound> family = new MultipleSequenceAlignment<>();
        Random random = new Random(1);
        char[][] residues = new char[count][];
        for (int i = 0; i < count; i++) {
            residues[i] = i == 0 ? new char[length] : residues[random.nextInt(i)].clone();
            for (int place = 0; place < length; place++) {
                if (i == 0 || random.nextInt(10) == 0) {
                    residues[i][place] = RESIDUES_AND_GAP.charAt(random.nextInt(RESIDUES_AND_GAP.length()));
                }
            }
            family.addAlignedSequence(protein("P" + i, new String(residues[i])));
        }
        return family;
    }

    private static ProteinSequence protein(String name, String residues) {
        try {
            ProteinSequence protein = new ProteinSequence(residues);
            protein.setAccession(new AccessionID(name));
            return protein;
        } catch (CompoundNotFoundException e) {
            throw new IllegalArgumentException(residues, e);
        }
    }

    private static double[] values(DistanceMatrix matrix) {
        int size = matrix.getSize();
        double[] values = new double[size * size];
        Arrays.setAll(values, i -> matrix.getValue(i % size, i / size));
        return values;
    }

    /** By the share of equal residues. */
    public static class PercentageIdentity implements Supplier<Object> {
        private final MultipleSequenceAlignment<ProteinSequence, AminoAcidCompound> family = family(250, 400);

        @Override
        public Object get() {
            return values(DistanceMatrixCalculator.percentageIdentity(family));
        }
    }

    /** By the scores of BLOSUM62. */
    public static class Dissimilarity implements Supplier<Object> {
        private final MultipleSequenceAlignment<ProteinSequence, AminoAcidCompound> family = family(50, 300);

        @Override
        public Object get() {
            return values(DistanceMatrixCalculator.fractionalDissimilarityScore(
                    family, SubstitutionMatrixHelper.getBlosum62()));
        }
    }
}

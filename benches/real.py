"""The operations of the group `real`, each with the loop that a careful engineer would parallelise.

The operations of JH Labs filters, ImageJ, LIBSVM and JTS were known when Plait was designed. The other
twenty were chosen from their sources, before Plait had seen them, by one rule: users wait for the
operation, it is not parallel yet, and it could be made so with the same bits. Do not replace one because
of what Plait does with it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class HotLoop:
    """A loop in a library's source jar. `file` is the path of its package and class, without `.java`."""

    file: str
    method: str
    line: int


FILTERS = "com/jhlabs/image"
JTS = "org/locationtech/jts"
FORMATS = "org/apache/commons/imaging/formats"
GRAPHS = "org/jgrapht/alg"
JDSP = "com/github/psambit9791/jdsp"
MONTE_CARLO = "net/finmath/montecarlo"
DISTANCES = "org/biojava/nbio/phylo/DistanceMatrixCalculator"

KNOWN = {
    # com.jhlabs:filters:2.0.235-1
    "JhLabs.Gaussian": HotLoop(f"{FILTERS}/GaussianFilter", "convolveAndTranspose", 109),
    "JhLabs.Median": HotLoop(f"{FILTERS}/MedianFilter", "filterPixels", 78),
    "JhLabs.Oil": HotLoop(f"{FILTERS}/OilFilter", "filterPixels", 79),
    "JhLabs.Twirl": HotLoop(f"{FILTERS}/TransformFilter", "filter", 164),
    "JhLabs.Wood": HotLoop(f"{FILTERS}/PointFilter", "filter", 41),
    # net.imagej:ij:1.54f
    "ImageJ.Rotate": HotLoop("ij/process/FloatProcessor", "rotate", 685),
    "ImageJ.Resize": HotLoop("ij/process/ByteProcessor", "resize", 1013),
    # tw.edu.ntu.csie:libsvm:3.24
    "Libsvm.Train": HotLoop("svm", "get_Q", 1172),
    "Libsvm.Predict": HotLoop("svm", "svm_predict_values", 2351),
    # org.locationtech.jts:jts-core:1.20.0
    "Jts.Hausdorff": HotLoop(f"{JTS}/geom/LineString", "apply", 242),
    "Jts.Simplify": HotLoop(f"{JTS}/geom/util/GeometryTransformer", "transformMultiLineString", 235),
}

# Above each operation: what could run in parallel.
BLIND = {
    # me.xdrop:fuzzywuzzy:1.4.0
    # The score of each choice.
    "FuzzyWuzzy.ExtractTop": HotLoop("me/xdrop/fuzzywuzzy/Extractor", "extractWithoutOrder", 43),
    # com.lambdaworks:scrypt:1.4.0
    # The p lanes, each with scratch arrays of its own.
    "Scrypt.DeriveKey": HotLoop("com/lambdaworks/crypto/SCrypt", "scryptJ", 98),
    # org.apache.commons:commons-imaging:1.0.0-alpha5
    # The compression of each strip.
    "Imaging.WriteTiff": HotLoop(f"{FORMATS}/tiff/write/AbstractTiffImageWriter", "writeImage", 494),
    # The decompression of each strip.
    "Imaging.ReadTiff": HotLoop(f"{FORMATS}/tiff/datareaders/DataReaderStrips", "readImageData", 276),
    # The inverse transform and colour conversion of each block, after Huffman decoding in order.
    "Imaging.ReadJpeg": HotLoop(f"{FORMATS}/jpeg/decoder/JpegDecoder", "visitSos", 469),
    # com.github.haifengl:smile-core:1.5.3 and smile-math
    # The search for each sample's nearest neighbours.
    "Smile.KnnPredict": HotLoop("smile/classification/Classifier", "predict", 56),
    # The range query of each point, ahead of the labelling.
    "Smile.Dbscan": HotLoop("smile/clustering/DBSCAN", "DBSCAN", 168),
    # The step of each point, with scratch arrays of its own.
    "Smile.Sammon": HotLoop("smile/mds/SammonMapping", "SammonMapping", 192),
    # The density of each sample in each component.
    "Smile.GaussianMixture": HotLoop(
        "smile/stat/distribution/MultivariateExponentialFamilyMixture", "EM", 127
    ),
    # org.jgrapht:jgrapht-core:1.5.2
    # The search from each vertex, with the scores added in order.
    "JGraphT.Betweenness": HotLoop(f"{GRAPHS}/scoring/BetweennessCentrality", "compute", 182),
    # The search from each vertex.
    "JGraphT.Closeness": HotLoop(f"{GRAPHS}/scoring/ClosenessCentrality", "compute", 184),
    # The rows in each step, which leaves its own row alone.
    "JGraphT.FloydWarshall": HotLoop(
        f"{GRAPHS}/shortestpath/FloydWarshallShortestPaths", "lazyCalculateMatrix", 306
    ),
    # The vertices in each step.
    "JGraphT.PageRanks": HotLoop(f"{GRAPHS}/scoring/PageRank", "run", 308),
    # org.biojava:biojava-alignment:6.1.0 and biojava-core
    # The distance of each pair of sequences, in both.
    "BioJava.PercentageIdentity": HotLoop(DISTANCES, "percentageIdentity", 167),
    "BioJava.Dissimilarity": HotLoop(DISTANCES, "fractionalDissimilarityScore", 233),
    # com.github.psambit9791:jdsp:3.1.0
    # The transform of each frame.
    "Jdsp.ShortTimeTransform": HotLoop(f"{JDSP}/transform/ShortTimeFourier", "transform", 149),
    # The median of each window.
    "Jdsp.MedianFilter": HotLoop(f"{JDSP}/filter/Median", "filter", 67),
    # The convolution at each width.
    "Jdsp.Wavelet": HotLoop(f"{JDSP}/transform/ContinuousWavelet", "transform", 108),
    # net.finmath:finmath-lib:6.0.19
    # The inverse distribution function of each draw, after drawing in order.
    "Finmath.BrownianPaths": HotLoop(
        f"{MONTE_CARLO}/BrownianMotionFromMersenneRandomNumbers", "doGenerateBrownianMotion", 167
    ),
    # The mean product of each pair of basis functions.
    "Finmath.Regression": HotLoop(
        f"{MONTE_CARLO}/conditionalexpectation/MonteCarloConditionalExpectationRegression",
        "getLinearRegressionParameters",
        129,
    ),
}

HOT_LOOPS = KNOWN | BLIND

// One element of an unknown class fails the task's own test, runs on the caller, and changes what the others read.
package strangerinplace;

import java.util.*;

public class StrangerInPlace {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static class Job { double run(double[] scale) { return work(scale[0]); } }
    static double all(Job[] jobs, double[] scale) {
        double sum = 0;
        int n = 0;
        for (Job job : jobs) {
            n++;
            sum = sum / 2 + work(n);
            sum = sum / 2 + job.run(scale);
        }
        return sum;
    }
    public static void main(String[] args) throws Exception {
        Job[] jobs = new Job[20];
        Arrays.setAll(jobs, i -> new Job());
        jobs[5] = new Job() { @Override double run(double[] scale) { return ++scale[0]; } };
        for (int k = 0; k < 10; k++) { System.out.println(all(jobs, new double[] {1})); Thread.sleep(20); }
    }
}

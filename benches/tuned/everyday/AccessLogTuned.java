package everyday;

import support.Parallel;

/** Lines in parallel, appended in order. */
public class AccessLogTuned extends AccessLog {
    @Override
    public Object get() {
        StringBuilder report = new StringBuilder();
        for (String description : Parallel.map(lines, AccessLog::describe)) {
            report.append(description).append('\n');
        }
        return report.toString();
    }
}

package ordinary;

/** One fused walk. */
public class ListStatisticsTuned extends ListStatistics {
    @Override
    public Object get() {
        double revenue = 0;
        long items = 0;
        int express = 0;
        for (Order order : orders) {
            revenue += order.quantity() * order.price();
            items += order.quantity();
            if (order.express()) {
                express++;
            }
        }
        return new double[] {revenue, items, express};
    }
}

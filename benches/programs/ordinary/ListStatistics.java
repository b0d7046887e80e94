package ordinary;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Totals over a list of orders, one walk each. */
public class ListStatistics implements Supplier<Object> {
    record Order(int quantity, double price, boolean express) {}

    final List<Order> orders = new ArrayList<>();

    public ListStatistics() {
        Random random = new Random(2);
        for (int i = 0; i < 300_000; i++) {
            orders.add(new Order(1 + random.nextInt(9), 100 * random.nextDouble(), random.nextInt(20) == 0));
        }
    }

    static double[] summarise(List<Order> orders) {
        double revenue = 0;
        for (Order order : orders) {
            revenue += order.quantity() * order.price();
        }
        long items = 0;
        for (Order order : orders) {
            items += order.quantity();
        }
        int express = 0;
        for (Order order : orders) {
            if (order.express()) {
                express++;
            }
        }
        return new double[] {revenue, items, express};
    }

    @Override
    public Object get() {
        return summarise(orders);
    }
}

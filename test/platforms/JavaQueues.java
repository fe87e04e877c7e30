// What Java's queues answer to the steps of java.package.test.ts: a line for each row of the manual.

import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class JavaQueues {
  record Job(int id, long due) implements Delayed {
    public long getDelay(TimeUnit unit) {
      return unit.convert(due - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
    }

    public int compareTo(Delayed other) {
      return Long.compare(due, ((Job) other).due);
    }
  }

  static void say(String row, Object... answers) {
    System.out.println("[\"" + row + "\", " + Arrays.toString(answers) + "]");
  }

  static List<Integer> drain(Queue<Integer> queue) {
    return Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList();
  }

  public static void main(String[] arguments) throws Exception {
    List<Integer> items = Arrays.stream(arguments).map(Integer::valueOf).toList();

    var queue = new PriorityQueue<Integer>((a, b) -> b - a);
    queue.add(-1);
    items.forEach(queue::offer);
    say("add, offer, peek and poll", queue.peek(), drain(queue), queue.peek(), queue.poll());

    queue.addAll(items);
    queue.removeIf(item -> item % 3 == 0);
    say("removeIf", drain(queue));

    queue.addAll(items);
    var seen = new TreeSet<Integer>(queue.comparator());
    for (var iterator = queue.iterator(); iterator.hasNext(); ) {
      int item = iterator.next();
      seen.add(item);
      if (item % 2 == 0) iterator.remove();
    }
    boolean failsFast = false;
    try {
      for (int item : queue) queue.add(-item);
    } catch (ConcurrentModificationException error) {
      failsFast = true;
    }
    queue.removeIf(item -> item < 0);
    say("iterator", seen, failsFast, drain(queue));

    var priorities = new ArrayList<>(items);
    var ids = new PriorityQueue<Integer>(Comparator.comparing(priorities::get));
    IntStream.range(0, items.size()).forEach(ids::add);
    for (int id : List.of(5, 9)) {
      ids.remove(id);
      priorities.set(id, -id);
      ids.add(id);
    }
    say("a change of priority", drain(ids));

    var blocking = new PriorityBlockingQueue<Integer>();
    var waiter = new FutureTask<>(blocking::take);
    new Thread(waiter).start();
    blocking.put(99);
    int first = waiter.get();
    items.forEach(blocking::put);
    say("PriorityBlockingQueue", first, blocking.take(), blocking.take());

    var delayed = new DelayQueue<Job>();
    long now = System.currentTimeMillis();
    delayed.addAll(List.of(new Job(1, now + 3_600_000), new Job(2, now + 30), new Job(3, now - 1000)));
    say("DelayQueue", delayed.take().id, delayed.take().id, delayed.poll(), delayed.size());
  }
}

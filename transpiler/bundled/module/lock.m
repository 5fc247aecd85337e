# Mutual exclusion between processes.
Lock: module
{
	PATH: con "/dis/lib/lock.dis";

	init: fn();

	Semaphore: adt {
		c: chan of int;

		new: fn(): ref Semaphore;
		obtain, release: fn(lock: self ref Semaphore);
	};
};

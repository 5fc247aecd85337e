# A lock is a channel with room for one value, which is there while the lock is held.
implement Lock;

include "lock.m";

# There is no state to set up.
init()
{
}

Semaphore.new(): ref Semaphore
{
	return ref Semaphore(chan[1] of int);
}

Semaphore.obtain(lock: self ref Semaphore)
{
	lock.c <-= 1;
}

Semaphore.release(lock: self ref Semaphore)
{
	<-lock.c;
}

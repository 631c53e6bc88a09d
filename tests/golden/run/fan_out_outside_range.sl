E[int s:1..4]((int t)).
In[int t:1..4](double x).
E(1, 2). E(2, 5).
In[t]($sum(x)) :- E[_](t), x = 1.0.
?- In[t](x).
